/**
 * The questions that {@code simulate} answers, each a {@code Study}: a {@code Comparison} of
 * decoders, the {@code Planner} of T, the {@code AlphaStudy}, and the paper's {@code Figures}.
 */
@Internal
@NullMarked
package org.polarflip.tool.simulate.study;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
