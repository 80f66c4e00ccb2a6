/**
 * The {@code probe} command: finds the settings under which an unknown signal decodes. Start at
 * {@link org.polarflip.tool.probe.Probe}. A run has these stages:
 *
 * <p>1. Capture. {@code ProbeInput} reads the start of the input into a {@code Capture}. {@code
 * SampleFormats} turns that into one {@code Signal} for each sample format that it might have.
 *
 * <p>2. Plan. {@code SearchPlan} lists what the user's flags leave open: codes of each length
 * ({@code SearchSpace}, {@code CodeDesign}) and presets. {@code SearchStrategy} sets the order.
 *
 * <p>3. Find frames. {@code FrameSplitter} and {@code FrameSpacing} propose {@code CandidateFrames}
 * without decoding. {@code FrameLocator} decodes at every offset, which is slow.
 *
 * <p>4. Find the link. A {@code Searcher} ({@code CodeSearch} or {@code PresetSearch}) decodes
 * those frames with plain SC. {@code CrcEvidence} and {@code FrozenBitEvidence} decide whether
 * chance could explain a {@code LinkMatch}, given all that the {@code SearchLog} has counted. Where
 * K is not known, a {@code RateSearch} chooses the sizes to search.
 *
 * <p>5. Verify. A {@code SearchHit} becomes flags, with a sync word from {@code SyncWordLearner},
 * and a {@code Verification} runs a real receiver under them.
 *
 * <p>Complex symbols that are more than pairs of soft values join at stage 2. {@code SymbolSearch}
 * ranks the modulations by their {@code ModulationFit}, and a {@code Demodulation} makes a {@code
 * Signal} of soft values under each that fits.
 *
 * <p>The constants here were not fitted to data. Where a comment gives no derivation, take the
 * value as a guess.
 */
@Internal
@NullMarked
package org.polarflip.tool.probe;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
