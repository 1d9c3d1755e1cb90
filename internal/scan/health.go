package scan

import (
	"slices"

	"cacah/internal/store"
	"cacah/tracker"
)

const (
	shortestSpell = 1.0  // seconds; a shorter one is noted only if the next chunk may go on with it
	fullMotion    = 0.5  // sizes per second, from which no vehicle stops between two looks
	knockLasts    = 3.0  // seconds; a bus in front of the lens is gone sooner
	sceneLife     = 60.0 // seconds, so that the scene keeps up with the light
)

// health notes the spells in which the picture is blank, frozen or shifted.
type health struct {
	blank, calm      *store.Spell // under way
	looks, identical int          // in the calm spell
	scene            []byte
}

func (h *health) observe(notes *store.Notes, l *look, vehicles []tracker.Detection, seen motion) {
	if l.blank && !slices.ContainsFunc(vehicles, func(d tracker.Detection) bool { return d.Score >= confident }) {
		if h.blank == nil {
			h.blank = &store.Spell{Condition: store.Blank, From: l.Time}
		}
		h.blank.To = l.Time
	} else {
		h.endBlank(notes, shortestSpell)
	}
	if l.calm {
		h.calm.To = l.Time
		if h.looks++; l.identical {
			h.identical++
		}
	} else {
		h.endCalm(notes, shortestSpell)
		h.calm = &store.Spell{Condition: store.Unchanged, From: l.Time, To: l.Time}
		if seen.speed > fullMotion {
			h.calm.Condition = store.Halted
		}
	}
	if l.scene != nil && !l.blank {
		h.watchCamera(notes, l.scene, l.Time)
	}
}

// flush ends the spells at the end of a chunk.
func (h *health) flush(notes *store.Notes) {
	h.endBlank(notes, 0)
	h.endCalm(notes, 0)
}

func (h *health) endBlank(notes *store.Notes, shortest float64) {
	if h.blank != nil && h.blank.To-h.blank.From >= shortest {
		notes.Spells = append(notes.Spells, *h.blank)
	}
	h.blank = nil
}

// endCalm keeps a spell without noise. An encoder's key frames alter even a frozen picture, so most looks will do.
func (h *health) endCalm(notes *store.Notes, shortest float64) {
	if h.calm != nil && h.calm.To-h.calm.From >= shortest && 2*h.identical > h.looks {
		notes.Spells = append(notes.Spells, *h.calm)
	}
	h.calm, h.looks, h.identical = nil, 0, 0
}

// watchCamera compares the picture with the scene of a while ago.
func (h *health) watchCamera(notes *store.Notes, scene []byte, time float64) {
	renew := h.scene == nil
	if !renew {
		switch {
		case !CameraMoved(h.scene, scene):
			notes.Astray, renew = 0, time > notes.SceneTime+sceneLife
		case notes.Astray == 0:
			notes.Astray = time
		case time >= notes.Astray+knockLasts:
			notes.Spells = append(notes.Spells, store.Spell{Condition: store.Shifted, From: notes.Astray, To: time})
			notes.Astray, renew = 0, true
		}
	}
	if renew {
		h.scene, notes.Scene, notes.SceneTime = scene, scene, time
	}
}
