package table

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// MonthNamed returns the number of a month from its name in English, Portuguese, Spanish, German, French,
// Italian or Dutch, whole or cut to three letters or more, or in Polish. It is 0 for any other word.
//
//nolint:misspell // The words are of several languages.
func MonthNamed(word string) int {
	word = strings.TrimSuffix(strings.ToLower(word), ".")
	for month, names := range [...][]string{
		{"january", "janeiro", "enero", "jänner", "janvier", "gennaio", "januari"},
		{"february", "fevereiro", "febrero", "février", "fevrier", "febbraio", "februari"},
		{"march", "março", "marco", "marzo", "märz", "maerz", "mrz", "mars", "maart", "mrt"},
		{"april", "abril", "avril", "aprile"},
		{"may", "maio", "mayo", "maggio", "mei"},
		{"june", "junho", "junio", "juin", "giugno"},
		{"july", "julho", "julio", "juillet", "luglio"},
		{"august", "agosto", "août", "aout", "augustus"},
		{"september", "setembro", "septiembre", "septembre", "settembre"},
		{"october", "outubro", "octubre", "oktober", "octobre", "ottobre"},
		{"november", "novembro", "noviembre", "novembre"},
		{"december", "dezembro", "diciembre", "dezember", "décembre", "decembre", "dicembre"},
	} {
		if abbreviates(word, names) {
			return month + 1
		}
	}
	// These count only as they stand, because a part of one, such as "list", may be another word.
	for month, names := range [...][]string{
		{"sty", "styczeń", "stycznia"},
		{"lut", "luty", "lutego"},
		{"marzec", "marca"},
		{"kwi", "kwiecień", "kwietnia"},
		{"maj", "maja"},
		{"cze", "czerwiec", "czerwca"},
		{"lip", "lipiec", "lipca"},
		{"sie", "sierpień", "sierpnia"},
		{"wrz", "wrzesień", "września"},
		{"paź", "paz", "październik", "października"},
		{"lis", "listopad", "listopada"},
		{"gru", "grudzień", "grudnia"},
	} {
		if slices.Contains(names, word) {
			return month + 1
		}
	}
	return 0
}

// isWeekday reports whether a word names a day of the week in English or Portuguese.
func isWeekday(word string) bool {
	return abbreviates(strings.TrimSuffix(strings.ToLower(word), "-feira"), []string{
		"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
		"segunda", "terça", "terca", "quarta", "quinta", "sexta", "sábado", "sabado", "domingo",
	})
}

func abbreviates(word string, names []string) bool {
	const fewestLetters = 3
	startsSo := func(name string) bool { return strings.HasPrefix(name, word) }
	return utf8.RuneCountInString(word) >= fewestLetters && slices.ContainsFunc(names, startsSo)
}
