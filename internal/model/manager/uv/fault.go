package uv

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// fault is an objection with the topic that it belongs to.
type fault struct {
	project.Objection
	topic project.Topic
}

type faults []fault

func (all *faults) add(topic project.Topic, objection project.Objection) {
	*all = append(*all, fault{Objection: objection, topic: topic})
}

// reject adds something that makes uv stop.
func (all *faults) reject(topic project.Topic, at manifest.Span, message, help string) {
	all.add(topic, project.Objection{At: at, Message: message, Help: help, Weight: project.Fatal})
}

func (all faults) on(topic project.Topic) []project.Objection {
	var objections []project.Objection
	for _, f := range all {
		if f.topic == topic {
			objections = append(objections, f.Objection)
		}
	}
	return objections
}

// firstFatal returns the first fault that makes uv stop, or nil.
func (all faults) firstFatal() *project.Objection {
	for i := range all {
		if all[i].Weight == project.Fatal {
			return &all[i].Objection
		}
	}
	return nil
}

func remark(at manifest.Span, message string) []project.Remark {
	return []project.Remark{{At: at, Message: message}}
}

func remarkIn(c *config, at manifest.Span, message string) []project.Remark {
	return []project.Remark{{In: c.Manifest, At: at, Message: message}}
}
