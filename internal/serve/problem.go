package serve

import (
	"regexp"
	"slices"
	"strconv"
)

// A problem is an error or a doubt in the words of the command, with what the page needs to ask about it.
type problem struct {
	Text  string `json:"text"`
	Line  int    `json:"line,omitempty"` // of the scenario
	Mends []mend `json:"mends"`
}

// A mend is a flag that a message names as a way out, with the value that it suggests, if any.
type mend struct {
	Flag  string `json:"flag"`
	Value string `json:"value"`
}

// problemOf returns nil for no error.
func problemOf(err error) *problem {
	if err == nil {
		return nil
	}
	return newProblem(err.Error())
}

func newProblem(text string) *problem {
	p := &problem{Text: text, Mends: []mend{}}
	scenarioLine := regexp.MustCompile(`^` + regexp.QuoteMeta(scenarioFile) + `:(\d+)`)
	if place := scenarioLine.FindStringSubmatch(text); place != nil {
		p.Line, _ = strconv.Atoi(place[1])
	}
	flagAndQuotedValue := regexp.MustCompile(`--([a-z-]+)(?: ("(?:[^"\\]|\\.)*"))?`)
	for _, match := range flagAndQuotedValue.FindAllStringSubmatch(text, -1) {
		value, _ := strconv.Unquote(match[2]) // without a value it gives ""
		found := mend{Flag: match[1], Value: value}
		if !slices.Contains(p.Mends, found) {
			p.Mends = append(p.Mends, found)
		}
	}
	return p
}
