package database

import (
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
)

// IsServer reports whether an address is meant for a database server rather than a file. That includes a mistyped
// URL, which must not become the name of a file. A file that exists is never taken for a mistyped URL.
func IsServer(address string) bool {
	keywords := regexp.MustCompile(`(^|\s)(host|dbname|user|password)\s*=`)
	if strings.Contains(address, "://") || keywords.MatchString(address) {
		return true
	}
	if _, err := os.Stat(address); err == nil {
		return false
	}
	_, password := findPassword(address)
	return password != "" || regexp.MustCompile(`(?i)^postgres(ql)?:`).MatchString(address)
}

// NameOf returns what messages call a server: its URL without the password and the parameters.
func NameOf(address string) string {
	if !isUnambiguousURL(address) {
		return "the database's address"
	}
	name, _, _ := strings.Cut(WithoutPasswords(address), "?")
	return name
}

// WithoutPasswords takes the passwords out of the postgres:// URLs in a text, such as an argument or a scenario. What
// is left connects with the password of $PGPASSWORD or ~/.pgpass.
func WithoutPasswords(text string) string {
	if !strings.Contains(text, "://") { // which is quick to see, for each value of a scenario
		return text
	}
	start := regexp.MustCompile(`postgres(ql)?://`).FindStringIndex(text)
	if start == nil {
		return text
	}
	before, scheme, rest := text[:start[0]], text[start[0]:start[1]], text[start[1]:]
	address, after := cutAddress(before, rest)
	address = regexp.MustCompile(`^([^:/@?]*):[^/@]*@`).ReplaceAllString(address, "$1@")
	if base, query, ok := strings.Cut(address, "?"); ok {
		parameters := slices.DeleteFunc(strings.Split(query, "&"), func(parameter string) bool {
			name, _, _ := strings.Cut(parameter, "=")
			name, _ = url.QueryUnescape(name)
			return strings.HasSuffix(strings.ToLower(strings.TrimSpace(name)), "password")
		})
		address = strings.TrimSuffix(base+"?"+strings.Join(parameters, "&"), "?")
	}
	return before + scheme + address + WithoutPasswords(after)
}

// cutAddress parts the rest of a URL from the text that follows it. What stands before it shows how it can end.
func cutAddress(before, rest string) (address, after string) {
	line := before[strings.LastIndex(before, "\n")+1:]
	endings := `\n|[,\s]\s*['"]?postgres(ql)?://`
	if strings.HasSuffix(line, `"`) || strings.HasSuffix(line, `'`) {
		endings += `|` + line[len(line)-1:] + `\s*([,}\]#\n]|$)`
	} else if strings.ContainsAny(line, "{[") { // it is one value among others in YAML
		endings += `|,\s*['"]?\w+['"]?:|[}\]]+\s*([,\n]|$)`
	}
	host := len(regexp.MustCompile(`^[^/@\n]*@`).FindString(rest))
	end := regexp.MustCompile(endings).FindStringIndex(rest[host:])
	if end == nil {
		return rest, ""
	}
	return rest[:host+end[0]], rest[host+end[0]:]
}

// RevealsPassword reports whether a message quotes a password that an argument holds, or the start of one.
func RevealsPassword(message, argument string) bool {
	label, password := findPassword(argument)
	if _, err := os.Stat(argument); password == "" || err == nil {
		return false
	}
	// A message may have escaped the password, or cut it off at a slash. Its first letters and digits outlast both.
	start := regexp.MustCompile(`^[[:alnum:]]*`).FindString(password)
	return strings.Contains(strings.ToLower(message), strings.ToLower(label+start))
}

// findPassword returns the password in an address, if there is one, and the text just before it, such as "planner:".
func findPassword(text string) (label, password string) {
	for _, pattern := range []string{
		`(?i)(?:://|postgres(?:ql)?:?/+)([^/:]*:)(.+)@`, // a URL, whatever has become of its slashes
		`^(?:-[^=]*=)?([^\s/\\:=]{2,}:)(\S+)@`,          // user:password@host; one letter would be a Windows drive
		`(?i)(?:^|[\s?&=])(password\s*=\s*)(.+)`,
	} {
		if match := regexp.MustCompile(pattern).FindStringSubmatch(text); match != nil {
			return match[1], match[2]
		}
	}
	return "", ""
}

// isUnambiguousURL reports whether an address is a postgres:// URL in which the password has a clear end. Otherwise a
// part of it would pass for the name of the host or of the database, which errors quote.
func isUnambiguousURL(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil || !regexp.MustCompile(`^postgres(ql)?://`).MatchString(address) {
		return false
	}
	if strings.Contains(parsed.Path, "password=") {
		return false
	}
	strayAts := strings.Count(address, "@")
	if parsed.User != nil {
		strayAts--
	}
	// PostgreSQL ends the password at the first @ before the path, so a parameter may hold one only after a path.
	if parsed.Path != "" {
		mayHoldAt := []string{
			"user", "password", "application_name", "options", "host", "passfile",
			"sslcert", "sslkey", "sslpassword", "sslrootcert",
		}
		for parameter := range strings.SplitSeq(parsed.RawQuery, "&") {
			name, value, _ := strings.Cut(parameter, "=")
			if slices.Contains(mayHoldAt, name) {
				strayAts -= strings.Count(value, "@")
			}
		}
	}
	return strayAts == 0
}
