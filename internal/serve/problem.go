package serve

import (
	"errors"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A problem is an error or a doubt, with what the page needs to ask about it.
type problem struct {
	Text    string            `json:"text"`              // without the answers, which the page shows as controls
	Line    int               `json:"line,omitempty"`    // of the scenario
	Setting string            `json:"setting,omitempty"` // the one whose value is at fault
	Answers []question.Answer `json:"answers"`
}

// problemOf returns nil for no error.
func problemOf(err error) *problem {
	if err == nil {
		return nil
	}
	p := &problem{Answers: []question.Answer{}}
	if located, ok := errors.AsType[*scenario.LocatedError](err); ok {
		p.Line = located.Line
	}
	if asked, ok := errors.AsType[*question.Question](err); ok {
		p.Answers = append(p.Answers, asked.Answers...)
		evidence := *asked
		evidence.Answers = nil
		err = &evidence
	}
	p.Text = err.Error()
	if input, ok := errors.AsType[*fault.Input](err); ok {
		p.blameSetting(*input)
	}
	return p
}

// blameSetting gives the page's name to the setting that an error is about, if it is about one.
func (p *problem) blameSetting(input fault.Input) {
	for _, setting := range new(settings.Settings).Where(isOnPage) {
		if input.Place == "--"+setting.Name {
			p.Setting = setting.Name
			input.Place = titleOf(setting.Name, "")
			p.Text = input.Error()
			return
		}
	}
}
