"""The shapes of motorcycles, bicycles and becak, with the people on them."""

from .mesh import Block, Builder, Paint, Point, Shape


def _person(b: Builder, hip: Point, hand: Point, foot: Point, jacket: Paint, helmet: Paint | None) -> None:
    """Add a seated person; hand and foot are the left ones."""
    x, _, z = hip
    lean = 0.2 * (hand[0] - x)
    for side in (1, -1):
        knee = (x + 0.4, side * 0.23, z - 0.03)
        b.tube((x, side * 0.12, z + 0.04), knee, 0.105, Paint.TROUSERS)
        b.tube(knee, (foot[0], side * foot[1], foot[2]), 0.08, Paint.TROUSERS)
        elbow = ((x + hand[0]) / 2, side * 0.3, z + 0.28)
        b.tube((x + lean, side * 0.22, z + 0.5), elbow, 0.075, jacket)
        b.tube(elbow, (hand[0], side * hand[1], hand[2]), 0.06, jacket)
    b.block(Block((x - 0.15, x + 0.13), 0.19, (z, z + 0.56), (x + lean - 0.12, x + lean + 0.1), 0.23), jacket, 0.35)
    b.layer += 1
    head = x + lean + 0.03
    if helmet:
        b.ball((head, 0, z + 0.72), (0.155, 0.145, 0.16), helmet, 8)
        b.block(Block((head + 0.1, head + 0.17), 0.085, (z + 0.6, z + 0.73)), Paint.GLASS)
    else:
        b.ball((head, 0, z + 0.66), (0.1, 0.095, 0.12), Paint.SKIN)
        b.ball((head - 0.02, 0, z + 0.75), (0.115, 0.11, 0.07), Paint.BLACK)
    b.layer -= 1


def motorcycle(pillion: bool = False, box: bool = False, scooter: bool = True) -> Shape:
    b = Builder()
    b.wheel(0.68, 0, 0.28, 0.12)
    b.wheel(-0.64, 0, 0.28, 0.14)
    b.block(Block((-0.45, 0.4), 0.19, (0.2, 0.42)), Paint.BLACK)
    b.tube((-0.85, -0.18, 0.38), (-0.3, -0.18, 0.28), 0.06, Paint.METAL)
    b.layer = 1
    b.block(Block((0.5, 0.9), 0.09, (0.5, 0.6), (0.5, 0.78)), Paint.BODY)
    tail = b.block(Block((-0.7, 0.05), 0.17, (0.42, 0.72), (-0.96, 0.05), 0.19), Paint.BODY)
    b.panel(tail, "top", (0.08, 1), (-0.85, 0.85), Paint.BLACK)
    b.panel(tail, "back", (-0.7, 0.7), (0.55, 0.95), Paint.RED_LAMP)
    if scooter:
        shield = b.block(Block((0.36, 0.7), 0.24, (0.45, 0.98), (0.34, 0.52), 0.15), Paint.BODY, 0.4)
        b.panel(shield, "front", (-0.55, 0.55), (0.35, 0.65), Paint.HEADLAMP)
    else:
        b.ball((0.2, 0, 0.8), (0.28, 0.17, 0.13), Paint.BODY)
        b.tube((0.68, 0, 0.4), (0.45, 0, 1.0), 0.09, Paint.METAL)
        b.ball((0.62, 0, 0.88), (0.07, 0.09, 0.09), Paint.HEADLAMP)
    b.tube((0.42, -0.35, 1.03), (0.42, 0.35, 1.03), 0.04, Paint.BLACK)
    for side in (1, -1):
        b.tube((0.44, side * 0.24, 1.2), (0.44, side * 0.36, 1.22), 0.04, Paint.BLACK)
    _person(b, (-0.16, 0, 0.76), (0.4, 0.3, 1.04), (0.2, 0.2, 0.32), Paint.JACKET, Paint.HELMET)
    if pillion:
        _person(b, (-0.6, 0, 0.8), (-0.25, 0.22, 0.95), (-0.35, 0.27, 0.38), Paint.PILLION_JACKET, Paint.PILLION_HELMET)
    if box:
        b.block(Block((-0.98, -0.52), 0.26, (0.74, 1.16)), Paint.CARGO)
    return b.shape()


def _pedaller(b: Builder, x: float) -> None:
    """Add the rear wheel, frame and rider of a cycle whose saddle is at x."""
    crank, saddle, stem = (x + 0.2, 0.0, 0.3), (x, 0.0, 0.9), (x + 0.62, 0.0, 0.95)
    _spoked_wheel(b, x - 0.27, 0)
    for start, end in ((crank, saddle), (crank, stem), (saddle, stem), (saddle, (x - 0.27, 0.0, 0.33))):
        b.tube(start, end, 0.03, Paint.BODY)
    b.tube((x + 0.6, -0.28, 1.05), (x + 0.6, 0.28, 1.05), 0.025, Paint.METAL)
    _person(b, (x, 0, 0.9), (x + 0.6, 0.25, 1.06), (x + 0.22, 0.13, 0.3), Paint.JACKET, None)


def _spoked_wheel(b: Builder, x: float, y: float) -> None:
    rim = [(0.33, 0.0), (0.23, 0.23), (0.0, 0.33), (-0.23, 0.23)]
    rim += [(-dx, -dz) for dx, dz in rim]
    for i, (dx, dz) in enumerate(rim):
        b.tube((x + rim[i - 1][0], y, 0.35 + rim[i - 1][1]), (x + dx, y, 0.35 + dz), 0.03, Paint.BLACK)


def bicycle() -> Shape:
    b = Builder()
    _pedaller(b, -0.26)
    _spoked_wheel(b, 0.53, 0)
    b.tube((0.53, 0, 0.35), (0.34, 0, 1.05), 0.03, Paint.BODY)
    return b.shape()


def becak() -> Shape:
    """A pedicab, with its passenger seat under a hood in front of the driver."""
    b = Builder()
    _pedaller(b, -0.65)
    for side in (1, -1):
        _spoked_wheel(b, 0.45, side * 0.5)
        b.tube((0.15, side * 0.48, 0.74), (0.75, side * 0.48, 0.74), 0.07, Paint.TRIM)
        b.tube((0.8, side * 0.42, 0.7), (0.85, side * 0.42, 1.5), 0.02, Paint.METAL)
    b.block(Block((0.75, 1.25), 0.38, (0.25, 0.33)), Paint.BODY)
    seat = b.block(Block((0.2, 0.75), 0.42, (0.3, 0.7)), Paint.BODY)
    b.panel(seat, "top", (0, 0.95), (-0.85, 0.85), Paint.PILLION_JACKET)
    b.block(Block((0.05, 0.2), 0.43, (0.5, 1.45)), Paint.BODY)
    b.layer = 2
    b.block(Block((0, 0.9), 0.47, (1.45, 1.62), (0.15, 0.78), 0.38), Paint.CARGO, 0.2)
    return b.shape()
