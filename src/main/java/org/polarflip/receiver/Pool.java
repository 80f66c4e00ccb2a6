package org.polarflip.receiver;

import java.util.function.LongSupplier;

/** The parts of one receiver that its threads share. */
record Pool(
    Backlog backlog,
    Tuning tuning,
    Tally tally,
    Notices notices,
    Ending ending,
    Overload overload,
    LongSupplier clock) {}
