"""What the integrator reads, writes and keeps between steps."""

from epigui.solver.native.types import LANES, Floats, Functions, Ints, Record

#: Fixed places in the settings vector: the rate of change of time in a directional derivative, the factor on new
#: infections, and the number and value of a share that left 0..1.
TIME_SEED, INFECTION_SCALE, FAULT, FAULT_VALUE = range(4)
#: Places in a table of Functions. The jump of clock c is at FIRST_JUMP + c.
RATES, GUARDS, SETTLE, FIRST_JUMP = range(4)
#: How a row ended.
DONE, CANCELLED, STALLED, TOO_LONG, CHATTER, OUT_OF_RANGE, TOO_MANY_JUMPS, NEEDS_JACOBIAN = range(8)
#: Columns of a row's report.
STATUS, REACHED, STEPS, STIFF_STEPS, JUMPS, VANISHED, REPORT_SIZE = range(7)
#: Timing of a clock.
REGULAR, LISTED, TRIGGERED = range(3)
#: Times closer than this, relatively, are the same instant: 3 * 0.1 is the end of a run of length 0.3.
SAME_TIME = 1e-13


class Work(Record):
    """A vector holds the states, then ``columns`` tangents of the same length, then totals, then padding."""

    # The system
    n: int
    totals: int
    functions: Functions
    #: Directional derivatives of ``functions``; null until they are needed.
    tangents: Functions
    infected: Ints
    rescalable: int
    guard_count: int
    #: For each timetable: (slot, offset of its times and values, their count, whether linear).
    tracks: Ints
    track_count: int
    #: For each clock: (timing, offset of start, every, stop and the listed times, their count).
    clocks: Ints
    clock_count: int
    #: Slots recorded after each jump.
    watched: Ints
    watched_count: int

    # The request
    rows: int
    columns: int
    settings: Floats
    settings_size: int
    vectors: Floats
    #: For each row: start, end, longest step.
    spans: Floats
    include_start: int
    tolerance: float
    step_limit: int
    jump_limit: int
    cancel: Ints
    times: Floats
    time_count: int
    scratch: Floats

    # The results
    reports: Floats
    tables: Floats
    #: For each row, for each state and then the total infected: (highest, when, lowest, when). May be null.
    extremes: Floats
    log: Floats
    log_capacity: int

    # The row in hand
    p: Floats
    y: Floats
    table: Floats
    best: Floats
    size: int
    #: How much of the vector feeds back into the rates: the states and their tangents.
    active: int
    t: float
    written: int
    jumps: int
    #: The infected are held multiplied by 1e100 this many times; ``unit`` undoes it.
    depth: int
    unit: float
    interpolating: int
    stiffness: float
    #: The guard last seen to fail, and the time; the states then are in ``crossing``.
    crossed: int
    crossed_at: float

    # Pieces of scratch
    k: Floats
    ahead: Floats
    stage: Floats
    scale: Floats
    young: Floats
    dense: Floats
    crossing: Floats
    guards: Floats
    due: Floats
    fired: Floats
    shifts: Floats
    terms: Floats
    matrices: Floats


def padded(count: int) -> int:
    return (count + LANES - 1) // LANES * LANES


def scratch_size(n: int, size: int, columns: int, guards: int, clocks: int) -> int:
    return 28 * size + 4 * guards + 2 * clocks + columns + 7 + 5 * n * n


def divide_scratch(w: Work) -> None:
    w.active = w.n * (1 + w.columns)
    w.size = size = padded(w.active + w.totals)
    w.k = w.scratch
    w.ahead = w.k[16 * size :]
    w.stage = w.ahead[size:]
    w.scale = w.stage[size:]
    w.young = w.scale[size:]
    w.dense = w.young[size:]
    w.crossing = w.dense[7 * size :]
    w.guards = w.crossing[size:]
    w.due = w.guards[4 * w.guard_count :]
    w.fired = w.due[w.clock_count :]
    w.shifts = w.fired[w.clock_count :]
    w.terms = w.shifts[w.columns :]
    w.matrices = w.terms[7:]


def copy(source: Floats, target: Floats, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


def slope(w: Work, t: float, y: Floats, out: Floats) -> None:
    """The rate of change of a whole vector."""
    w.functions[RATES](t, y, w.p, out, out[w.active :])
    for column in range(1, w.columns + 1):
        w.tangents[RATES](t, y, w.p, out[column * w.n :], y[column * w.n :])


def jacobian(w: Work, t: float, y: Floats, out: Floats) -> None:
    """Write the exact Jacobian column after column."""
    n, direction = w.n, w.stage
    for i in range(n):
        direction[i] = 0.0
    for j in range(n):
        direction[j] = 1.0
        w.tangents[RATES](t, y, w.p, out[j * n :], direction)
        direction[j] = 0.0
