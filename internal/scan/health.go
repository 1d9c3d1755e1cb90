package scan

import (
	"math"
	"slices"

	"gocv.io/x/gocv"
	"gonum.org/v1/gonum/dsp/window"

	"cacah/internal/store"
	"cacah/tracker"
)

const (
	shortestSpell = 1.0   // seconds; a shorter one is noted only if the next chunk may go on with it
	fullMotion    = 0.5   // sizes per second, from which no vehicle stops between two looks
	knock         = 0.015 // of the picture's width or height
	knockLasts    = 3.0   // seconds; a bus in front of the lens is gone sooner
	sceneLife     = 60.0  // seconds, so that the scene keeps up with the light
	likeness      = 0.2   // the phase correlation from which two pictures surely show one scene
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
		switch moved, _ := displaced(h.scene, scene); {
		case !moved:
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

// CameraMoved tells whether two stored scenes surely show the same place from different positions.
func CameraMoved(before, after []byte) bool {
	if cells := sceneSize.X * sceneSize.Y; len(before) != cells || len(after) != cells {
		return false
	}
	moved, correlation := displaced(before, after)
	return moved && correlation >= likeness
}

// displaced finds the shift that lays most of one scene on the other. Traffic moves every way, the ground as one.
func displaced(before, after []byte) (moved bool, correlation float64) {
	a, b, none := tapered(before), tapered(after), gocv.NewMat()
	defer a.Close()
	defer b.Close()
	defer none.Close()
	shift, correlation := gocv.PhaseCorrelate(a, b, none)
	return math.Hypot(float64(shift.X)/float64(sceneSize.X), float64(shift.Y)/float64(sceneSize.Y)) > knock, correlation
}

var taperAcross, taperDown = window.NewValues(window.Hann, sceneSize.X), window.NewValues(window.Hann, sceneSize.Y)

// tapered fades a scene towards its edges, which would otherwise match each other at no shift.
func tapered(scene []byte) gocv.Mat {
	faded := gocv.NewMatWithSize(sceneSize.Y, sceneSize.X, gocv.MatTypeCV32F)
	values, _ := faded.DataPtrFloat32() // a new Mat is continuous
	for i, grey := range scene {
		values[i] = float32(float64(grey) * taperAcross[i%sceneSize.X] * taperDown[i/sceneSize.X])
	}
	return faded
}
