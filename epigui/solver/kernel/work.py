"""What the integrator reads, writes and keeps between steps."""

from epigui.solver.native.types import LANES, Floats, Functions, Ints, Lanes, Packed, Record, flat

#: Fixed places in the settings vector: the rate of change of time in a directional derivative, the factor on new
#: infections, and the number and value of a share that left 0..1.
TIME_SEED, INFECTION_SCALE, FAULT, FAULT_VALUE = range(4)
#: Places in a table of Functions. The jump of clock c is at FIRST_JUMP + c.
RATES, GUARDS, SETTLE, FIRST_JUMP = range(4)
#: How a row ended.
DONE, CANCELLED, STALLED, TOO_LONG, CHATTER, OUT_OF_RANGE, TOO_MANY_JUMPS, NEEDS_JACOBIAN = range(8)
#: The status of a row that has not ended yet, and of a lane that has no row.
GOING, IDLE = -1, -2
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
    #: Whether the rates use the time itself, and the slot of the period that the model declares, or 0.
    uses_time: int
    period_slot: int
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
    #: The first and the number of the slots in which the rates leave values for their derivative.
    kept: int
    kept_count: int

    # The request
    rows: int
    columns: int
    settings_size: int
    #: Each of these five has an entry for every row, or one for all; its stride is then 0.
    given: Floats
    given_stride: int
    starts: Floats
    starts_stride: int
    #: State after state, the components of each tangent.
    directions: Floats
    directions_stride: int
    begins: Floats
    begins_stride: int
    ends: Floats
    ends_stride: int
    include_start: int
    tolerance: float
    step_limit: int
    jump_limit: int
    cancel: Ints
    times: Floats
    time_count: int
    scratch: Floats

    # The results
    #: DONE, or the status of the row that stopped all the others.
    halted: int
    settings: Floats
    vectors: Floats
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
    report: Floats
    size: int
    #: How much of the vector feeds back into the rates: the states and their tangents.
    active: int
    #: ``size`` and ``active`` in Lanes, rounded up.
    blocks: int
    active_blocks: int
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
    #: How many times something has happened, which may have changed the settings.
    happenings: int
    #: If the last step was taken in a Pack, the row's lane there, else -1; and the slopes that ``k`` then lacks.
    lane: int
    pack_slopes: Floats

    # Its steps
    status: int
    end: float
    span: float
    longest: float
    #: The next time at which something is known to happen.
    stop: float
    #: The length of step that the error allows, the length being tried, and how many such it takes to the stop.
    h: float
    step: float
    pieces: float
    #: By how much the step just tried should be multiplied, if its error is finite.
    factor: float
    #: The guard crossed by the last step, or -1; and how many have been crossed since a time.
    guard: int
    crossings: int
    crossings_since: float
    stiff: int
    rescued: int
    rejected: int
    #: Steps in a row that speak for the other method, and how many it takes to leave the explicit one.
    streak: int
    patience: int

    # Pieces of scratch
    k: Floats
    ahead: Floats
    stage: Floats
    scale: Floats
    young: Floats
    errors: Floats
    dense: Floats
    crossing: Floats
    guards: Floats
    due: Floats
    fired: Floats
    shifts: Floats
    terms: Floats
    matrices: Floats


class Pack(Record):
    """LANES rows that take their explicit steps together. A field that Work also has means the same, in each lane."""

    #: The row in each lane.
    works: list[Work]
    #: The rates alone, and their derivative, as Functions of Lanes.
    functions: Functions
    tangents: Functions
    #: The slots of the settings that those read.
    inputs: Ints
    input_count: int
    scratch: Packed
    #: How many rows have been claimed, by this Pack and those of other threads; and this one's claim.
    claimed: Ints
    next_row: int
    last_row: int

    n: int
    totals: int
    columns: int
    infected: Ints
    size: int
    active: int
    blocks: int
    active_blocks: int
    p: Packed
    y: Packed
    k: Packed
    ahead: Packed
    stage: Packed
    scale: Packed
    young: Packed
    errors: Packed
    #: The time, then the length of the step.
    clock: Packed
    #: For each lane, its `Work.happenings` when its settings were copied.
    copied: Floats


def padded(count: int) -> int:
    return (count + LANES - 1) // LANES * LANES


def scratch_size(n: int, size: int, columns: int, guards: int, clocks: int) -> int:
    return 32 * size + 4 * guards + 2 * clocks + columns + 7 + LANES + 5 * n * n


def pack_scratch_size(size: int, settings_size: int) -> int:
    return LANES * (22 * size + 3 + settings_size)


def divide_scratch(w: Work) -> None:
    w.active = w.n * (1 + w.columns)
    w.size = size = padded(w.active + w.totals)
    w.blocks, w.active_blocks = size // LANES, padded(w.active) // LANES
    w.k = w.scratch
    w.ahead = w.k[16 * size :]
    w.stage = w.ahead[size:]
    w.scale = w.stage[size:]
    w.young = w.scale[size:]
    w.errors = w.young[size:]
    w.dense = w.errors[4 * size :]
    w.crossing = w.dense[7 * size :]
    w.guards = w.crossing[size:]
    w.due = w.guards[4 * w.guard_count :]
    w.fired = w.due[w.clock_count :]
    w.shifts = w.fired[w.clock_count :]
    w.terms = w.shifts[w.columns :]
    w.matrices = w.terms[7 + LANES :]


def divide_pack_scratch(pack: Pack) -> None:
    w = pack.works[0]
    pack.n, pack.totals, pack.columns, pack.infected = w.n, w.totals, w.columns, w.infected
    pack.size = pack.blocks = size = w.active + w.totals
    pack.active = pack.active_blocks = w.active
    pack.k = pack.scratch
    pack.y = pack.k[13 * size :]
    pack.ahead = pack.y[size:]
    pack.stage = pack.ahead[size:]
    pack.scale = pack.stage[size:]
    pack.young = pack.scale[size:]
    pack.errors = pack.young[size:]
    pack.clock = pack.errors[4 * size :]
    pack.copied = flat(pack.clock[2:])
    pack.p = pack.clock[3:]


def copy(source: Floats, target: Floats, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


def slope(w: Work | Pack, t: float | Lanes, y: Floats | Packed, out: Floats | Packed) -> None:
    """The rate of change of a whole vector."""
    w.functions[RATES](t, y, w.p, out, out[w.active :])
    for column in range(1, w.columns + 1):
        w.tangents[RATES](t, y, w.p, out[column * w.n :], y[column * w.n :])


def jacobian(w: Work, t: float, y: Floats, out: Floats) -> None:
    """Write the exact Jacobian column after column. The last rates computed must be those at this time and state."""
    n, direction = w.n, w.stage
    for i in range(n):
        direction[i] = 0.0
    for j in range(n):
        direction[j] = 1.0
        w.tangents[RATES](t, y, w.p, out[j * n :], direction)
        direction[j] = 0.0
