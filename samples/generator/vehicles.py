"""The shapes of cars, pickups, minibuses, buses and trucks."""

from .mesh import Block, Builder, Paint, Shape, Span


def _chassis(axles: list[float], half_width: float, radius: float) -> Builder:
    b = Builder()
    b.block(Block((min(axles), max(axles)), half_width - 0.2, (0.2, 2 * radius)), Paint.BLACK)
    b.layer = 1
    for x in axles:
        for side in (1, -1):
            b.wheel(x, side * (half_width - 0.11), radius, 0.24)
    b.layer = 2
    return b


def _face(b: Builder, block: Block, height: Span) -> None:
    """Give a block's front its lamps, grille, bumper and plate, below the top of height."""
    low, high = height
    b.panel(block, "front", (0.45, 0.86), height, Paint.HEADLAMP, mirrored=True)
    b.panel(block, "front", (-0.4, 0.4), (low, high * 0.97), Paint.BLACK)
    b.panel(block, "front", (-0.8, 0.8), (0, low * 0.55), Paint.BLACK)
    b.panel(block, "front", (-0.22, 0.22), (low * 0.25, low * 0.7), Paint.METAL)


def _tail(b: Builder, block: Block, height: Span) -> None:
    b.panel(block, "back", (0.55, 0.88), height, Paint.RED_LAMP, mirrored=True)
    b.panel(block, "back", (-0.25, 0.25), (height[0] * 0.6, height[0]), Paint.BLACK)


def _windows(b: Builder, block: Block, count: int, height: Span, rear: bool = True) -> None:
    b.panel(block, "front", (-0.86, 0.86), height, Paint.GLASS)
    if rear:
        b.panel(block, "back", (-0.78, 0.78), height, Paint.GLASS)
    pitch = 0.92 / count
    for i in range(count):
        b.panel(block, "sides", (0.04 + pitch * (i + 0.06), 0.04 + pitch * (i + 0.94)), height, Paint.GLASS)


def _mirrors(b: Builder, x: float, half_width: float, z: float) -> None:
    for side in (1, -1):
        b.tube((x, side * (half_width - 0.05), z), (x, side * (half_width + 0.14), z), 0.08, Paint.BLACK)


def car(length: float, height: float, cabin: Span, roof: Span) -> Shape:
    """A car whose cabin, at the waist, and roof span the given x."""
    half, waist = length / 2, 0.58 * height
    b = _chassis([-half + 0.8, half - 0.8], 0.87, 0.32)
    body = b.block(Block((-half, half), 0.86, (0.33, waist - 0.12)), Paint.BODY, 0.16)
    _face(b, body, (0.6, 1))
    _tail(b, body, (0.6, 1))
    for along in (0.8 / length, 1 - 0.8 / length):
        b.panel(body, "sides", (along - 0.07, along + 0.07), (0, 0.6), Paint.BLACK)
    b.layer = 3
    b.block(Block((-half, half), 0.86, (waist - 0.12, waist), (-half + 0.06, half - 0.45), 0.81), Paint.BODY, 0.16)
    b.layer = 4
    glasshouse = b.block(Block(cabin, 0.8, (waist, height), roof, 0.62), Paint.BODY, 0.08)
    _windows(b, glasshouse, 3 if height > 1.6 else 2, (0.06, 0.92))
    _mirrors(b, cabin[1] - 0.3, 0.85, waist + 0.07)
    return b.shape()


def minibus() -> Shape:
    """An angkot or van."""
    b = _chassis([-1.25, 1.3], 0.83, 0.3)
    body = b.block(Block((-2.1, 2.1), 0.82, (0.35, 1.12), (-2.1, 2.0)), Paint.BODY, 0.12)
    _face(b, body, (0.45, 0.72))
    _tail(b, body, (0.4, 0.9))
    b.panel(body, "sides", (0.03, 0.97), (0.6, 0.78), Paint.TRIM)
    b.layer = 3
    _windows(b, b.block(Block((-2.1, 1.95), 0.82, (1.12, 1.9), (-2.0, 1.35), 0.7), Paint.BODY, 0.1), 4, (0.08, 0.82))
    _mirrors(b, 1.6, 0.85, 1.25)
    return b.shape()


def lorry(length: float, half_width: float, cab_height: float, load_height: float, covered: bool) -> Shape:
    """A cab-over goods vehicle, from a pickup to a heavy truck."""
    half, radius, cab_length = length / 2, 0.17 * cab_height, 0.5 + 0.5 * cab_height
    axles = [half - 0.9, -half * 0.55] + ([-half * 0.55 + 1.15] if length > 7 else [])
    b = _chassis(axles, half_width, radius)
    cab_x = (half - cab_length, half)
    cab = b.block(
        Block(cab_x, half_width - 0.04, (1.2 * radius, cab_height), (cab_x[0], half - 0.38), half_width - 0.14),
        Paint.BODY,
        0.1,
    )
    _face(b, cab, (0.2, 0.34))
    _windows(b, cab, 1, (0.54, 0.93), rear=False)
    _mirrors(b, half - 0.3, half_width, 0.72 * cab_height)
    load = b.block(Block((-half, cab_x[0] - 0.08), half_width, (2 * radius, load_height)), Paint.CARGO if covered else Paint.BODY)
    _tail(b, load, (0.08, 0.2))
    if covered:
        b.panel(load, "sides", (0.05, 0.95), (0.35, 0.6), Paint.TRIM)
    else:
        b.panel(load, "top", (0.03, 0.97), (-0.9, 0.9), Paint.BLACK)
        b.panel(load, "top", (0.1, 0.55), (-0.75, 0.6), Paint.CARGO)
        for rib in range(1, 6):
            b.panel(load, "sides", (rib / 6 - 0.008, rib / 6 + 0.008), (0, 1), Paint.BLACK)
    return b.shape()


def bus(length: float) -> Shape:
    half = length / 2
    b = _chassis([-half * 0.5, half * 0.62], 1.22, 0.48)
    body = b.block(Block((-half, half), 1.2, (0.45, 3.05), (-half + 0.08, half - 0.25), 1.14), Paint.BODY, 0.1)
    b.panel(body, "sides", (0.02, 0.98), (0.2, 0.4), Paint.TRIM)
    b.panel(body, "front", (-0.9, 0.9), (0.26, 0.4), Paint.TRIM)
    _face(b, body, (0.14, 0.24))
    _tail(b, body, (0.2, 0.35))
    _windows(b, body, round(length / 1.4), (0.46, 0.88))
    for along in (0.25, 0.81):
        b.panel(body, "sides", (along - 0.5 / length, along + 0.5 / length), (0, 0.18), Paint.BLACK)
    b.panel(body, "top", (0.15, 0.22), (-0.3, 0.3), Paint.METAL)
    _mirrors(b, half - 0.15, 1.25, 2.3)
    b.layer = 3
    b.block(Block((-0.6, 1.8), 0.8, (3.05, 3.25), (-0.5, 1.6), 0.7), Paint.METAL, 0.2)
    return b.shape()
