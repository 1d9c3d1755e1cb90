package tracker

import (
	"math"

	"cacah/calibrate"
)

// How vehicles move. Metres become pixels through the size of the vehicle's own box.
const (
	swerve         = 0.8  // m/s by which the velocity wanders in a second
	surge          = 0.1  // and the share of itself by which it does
	zoomError      = 0.7  // the share of the speeding up by perspective that may be wrong
	foreshortening = 0.5  // a metre on the road spans less of the picture's height than of its width
	flexing        = 0.08 // the share of its length by which a box's edge wanders in a second
	standing       = 0.4  // m/s
)

// sighting is a detection made ready for comparing.
type sighting struct {
	Detection
	x, y     extent
	trust    float64 // the chance that it shows a vehicle
	merit    float64 // what matching it gains, by its score alone
	shadowed bool    // it may be a second box on a vehicle that has a better one
}

// motion is the estimate of a vehicle's box and velocity at one time.
type motion struct {
	x, y axis
	time float64
}

func (m *motion) box() Box {
	return Box{m.x.state[low], m.y.state[low], m.x.state[high], m.y.state[high]}
}

func (m *motion) velocity() calibrate.Point {
	return calibrate.Point{X: m.x.state[speed], Y: m.y.state[speed]}
}

// scale is the pixels that a metre spans at the vehicle.
func (m *motion) scale(class Class) float64 {
	return math.Sqrt(m.x.length()*m.y.length()) / class.girth()
}

func (m *motion) stands(class Class) bool { return m.velocity().Length() < standing*m.scale(class) }

// advance moves on by dt seconds at a steady speed on the road. In the picture that is not steady: a vehicle that
// comes nearer grows and speeds up, by the view's slope.
func (m *motion) advance(dt float64, class Class, slope float64) {
	scale := m.scale(class)
	approach := slope * m.y.state[speed] * dt / scale
	zoom := 1 / (1 - min(approach, 0.5))
	pace := m.velocity().Length()
	if dt > 0 {
		pace *= 1 + zoomError*math.Abs(min(approach, 0.5))/dt/surge
	}
	m.x.advance(dt, zoom, dt*(square(swerve*scale)+square(surge*pace)), dt*square(flexing*m.x.length()))
	m.y.advance(dt, zoom, dt*(square(swerve*scale*foreshortening)+square(surge*pace)), dt*square(flexing*m.y.length()))
	m.time += dt
}

func (m *motion) correct(seen *sighting) {
	m.x.correct(seen.x)
	m.y.correct(seen.y)
}

func (m *motion) reverse() {
	m.x.reverse()
	m.y.reverse()
	m.time *= -1
}

// reach is the area outside which no detection can be this vehicle.
func (m *motion) reach() Box {
	const deviations = 3
	x, y := deviations*math.Sqrt(m.x.cov[low][high]+m.x.cov[low][low]), deviations*math.Sqrt(m.y.cov[low][high]+m.y.cov[low][low])
	box := m.box()
	return Box{box.Left - x, box.Top - y, box.Right + x, box.Bottom + y}
}

// fit is the log likelihood of a detection, with lengths in units of the box, so that it holds for any size.
func (m *motion) fit(seen *sighting) float64 {
	dx, sx := m.x.compare(&seen.x)
	dy, sy := m.y.compare(&seen.y)
	area := m.x.length() * m.y.length() * seen.Box.Area()
	tail := (1 + dx/tails) * (1 + dy/tails)
	return -0.5 * math.Log(square(tail*tail*tail)*sx*sy/(area*area))
}

// meet is the same for another estimate of the same moment, whose velocity must agree too.
func (m *motion) meet(other *motion) float64 {
	dx, vx, sx := m.x.meet(&other.x)
	dy, vy, sy := m.y.meet(&other.y)
	area := m.x.length() * m.y.length() * other.x.length() * other.y.length()
	return -0.5 * (dx + dy + vx + vy + math.Log(sx*sy/(area*area)))
}
