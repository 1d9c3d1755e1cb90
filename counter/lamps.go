package counter

import "image"

// Lamps is how strongly each colour shines in one picture of a signal head, from 0 to 1.
type Lamps struct {
	Red, Amber, Green float32
}

// ReadLamps measures the picture inside a Signal's Head. Read at least two pictures a second.
func ReadLamps(head image.Image) Lamps {
	var sum Lamps
	bounds := head.Bounds()
	if bounds.Empty() {
		return sum
	}
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			r, g, b, _ := head.At(x, y).RGBA()
			hue, chroma := hueAndChroma(float32(r)/0xffff, float32(g)/0xffff, float32(b)/0xffff)
			// Squaring lets a few vivid pixels outweigh a dull background.
			switch glow := chroma * chroma; {
			case hue < 15 || hue >= 320:
				sum.Red += glow
			case hue < 60:
				sum.Amber += glow
			case hue >= 110 && hue < 200: // signal green is bluish; leaves are yellower
				sum.Green += glow
			}
		}
	}
	pixels := float32(bounds.Dx() * bounds.Dy())
	return Lamps{Red: sum.Red / pixels, Amber: sum.Amber / pixels, Green: sum.Green / pixels}
}

// hueAndChroma returns a colour's hue in degrees and its distance from grey.
func hueAndChroma(r, g, b float32) (hue, chroma float32) {
	brightest := max(r, g, b)
	chroma = brightest - min(r, g, b)
	switch {
	case chroma == 0:
		return 0, 0
	case brightest == g:
		return 120 + 60*(b-r)/chroma, chroma
	case brightest == b:
		return 240 + 60*(r-g)/chroma, chroma
	case g >= b:
		return 60 * (g - b) / chroma, chroma
	default:
		return 360 + 60*(g-b)/chroma, chroma
	}
}
