package scan

import "math"

// A scene is judged in tiles, since traffic may cover most of it. The camera stands still while a few tiles keep
// their edges in place; a clock printed on the picture fills fewer than that.
const (
	tilesAcross, tilesDown = 6, 4
	steadyTiles            = 5
	texturedTiles          = 12  // with fewer, the scene has too little detail to tell
	leastEdges             = 20  // of a textured tile
	agreeing               = 0.4 // the correlation of a steady tile's edges; a shift of 2% of the picture gives less
)

// CameraMoved tells whether two stored scenes were taken from different positions.
func CameraMoved(before, after []byte) bool {
	if cells := sceneSize.X * sceneSize.Y; len(before) != cells || len(after) != cells {
		return false
	}
	var tiles [tilesDown][tilesAcross]struct{ before, after, shared float64 }
	for y := 1; y < sceneSize.Y; y++ {
		for x := 1; x < sceneSize.X; x++ {
			tile, i := &tiles[y*tilesDown/sceneSize.Y][x*tilesAcross/sceneSize.X], y*sceneSize.X+x
			for _, neighbour := range [...]int{i - 1, i - sceneSize.X} {
				a, b := edge(before[i], before[neighbour]), edge(after[i], after[neighbour])
				tile.before, tile.after, tile.shared = tile.before+a*a, tile.after+b*b, tile.shared+a*b
			}
		}
	}
	textured, steady := 0, 0
	for _, row := range tiles {
		for _, tile := range row {
			if min(tile.before, tile.after) < leastEdges {
				continue
			}
			if textured++; tile.shared > agreeing*math.Sqrt(tile.before*tile.after) {
				steady++
			}
		}
	}
	return textured >= texturedTiles && steady < steadyTiles
}

// edge is the sign of a step in brightness, which a change of light leaves alone.
func edge(a, b byte) float64 {
	if apart(a, b) <= faintEdge {
		return 0
	}
	return math.Copysign(1, float64(a)-float64(b))
}
