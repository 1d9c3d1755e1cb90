package counter

type (
	Trap     struct{}
	Queue    struct{}
	Lamps    struct{}
	Measures struct{}
	measurer struct{}
)

func newMeasurer(Site) (*measurer, error) { return &measurer{}, nil }
