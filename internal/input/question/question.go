// Package question owns the doubts that reading leaves: where each arose, what the data show, and the changes to
// the settings that would settle it. A question is an error if it stops the reading, and a warning if not.
package question

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// A Place is a file, by the path that the user gave, or one of its lines or headers.
type Place struct {
	File   string `json:"file"`
	Line   int    `json:"line,omitempty"`   // from 1, or 0 for the file as a whole
	Column int    `json:"column,omitempty"` // from 1, of a header that is at fault; otherwise 0
}

func (p Place) String() string {
	switch {
	case p.Line > 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	case p.Column > 0:
		return fmt.Sprintf("%s, column %d", p.File, p.Column)
	}
	return p.File
}

// A Question is a doubt about a file. It has no answers if only a change to the file can settle it.
type Question struct {
	Place
	Evidence string   `json:"evidence"`         // what the data show; it reads on from the place
	Mend     string   `json:"mend,omitempty"`   // a change to the file that would serve as well as an answer
	Answers  []Answer `json:"answers"`          // the likeliest first
	Remark   string   `json:"remark,omitempty"` // a sentence that helps to choose, such as a list of the columns
}

// At returns a question about a place.
func At(place Place, evidence string, args ...any) *Question {
	return &Question{Place: place, Evidence: fmt.Sprintf(evidence, args...)}
}

// About returns a question about a file as a whole.
func About(file, evidence string, args ...any) *Question {
	return At(Place{File: file}, evidence, args...)
}

// Offer adds answers, which are less likely than those that the question has.
func (q *Question) Offer(answers ...Answer) *Question {
	q.Answers = append(q.Answers, answers...)
	return q
}

// MendBy says what change to the file would settle the question.
func (q *Question) MendBy(mend string) *Question {
	q.Mend = mend
	return q
}

// Remarking adds a sentence that helps to choose an answer.
func (q *Question) Remarking(format string, args ...any) *Question {
	q.Remark = fmt.Sprintf(format, args...)
	return q
}

// Error words the question for a terminal, with its answers as flags.
func (q *Question) Error() string { return q.Unwrap().Error() }

// Unwrap makes a question an error that the user can mend.
func (q *Question) Unwrap() error { return &fault.Input{Place: fmt.Sprint(q.Place), Message: q.Text()} }

// Text is Error without the place.
func (q *Question) Text() string {
	text := q.Evidence
	separator := "; "
	if q.Mend != "" {
		text += separator + q.Mend
		separator = ", or "
	}
	for i, answer := range q.Answers {
		words := answer.words(i > 0 && q.Answers[i-1].wording == "")
		if !strings.HasPrefix(words, " ") {
			text += separator
		}
		text += words
		separator = ", or "
	}
	if q.Remark != "" {
		text += ". " + q.Remark
	}
	return text
}

// Doubts are the questions that do not stop a reading. In JSON they are their messages.
type Doubts []*Question

// Add appends the questions that the list does not have yet.
func (d *Doubts) Add(questions ...*Question) {
	for _, q := range questions {
		message := q.Error()
		if !slices.ContainsFunc(*d, func(known *Question) bool { return known.Error() == message }) {
			*d = append(*d, q)
		}
	}
}

// Messages words each doubt for a terminal.
func (d Doubts) Messages() (messages []string) {
	for _, q := range d {
		messages = append(messages, q.Error())
	}
	return messages
}

// MarshalJSON writes the messages. Whether < and > are escaped is left to the encoder that asks.
func (d Doubts) MarshalJSON() ([]byte, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(d.Messages())
	return []byte(text.String()), err
}
