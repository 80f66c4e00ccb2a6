package org.polarflip.signal.symbols;

import java.util.Arrays;

/**
 * The likelihood of a steady carrier on a grid of frequency and phase, from a frame's sync word and
 * its data together. Neighbouring cells differ by one phase step, all over the frame or at its two
 * ends. Not thread-safe.
 */
public final class CarrierGrid {
  /** The best phase of each frequency is found in steps that are this many times finer. */
  private static final int FINE_STEPS = 4;

  private final PhaseTerms terms;
  private final double frequencyStep;
  private final double[] frequencies;
  private final SyncWordSpectrum syncWord;
  private final DataSpectrum data;
  private final Phasors phases;
  private final float[] phaseNats;
  private final float[] bounds;

  /** The likeliest cells, in falling order. */
  private final float[] cellNats;

  private final int[] cellFrequency;
  private final int[] cellPhase;
  private int cells;

  /** A grid that can give so many cells. */
  public CarrierGrid(PhaseTerms terms, int mostCells) {
    this.terms = terms;
    ReceivedSymbols symbols = terms.symbols;
    int symmetry = symbols.modulation.constellation().symmetry();
    int stepsPerSector = (int) Math.ceil(2 * Math.PI / symmetry / PhaseTerms.step(terms.esN0()));
    phases = new Phasors(FINE_STEPS * symmetry * stepsPerSector);
    phaseNats = new float[phases.steps()];
    frequencyStep = phaseStep() / (Math.PI * symbols.count);
    int eachSide = (int) Math.round(symbols.modulation.maxOffset() / frequencyStep);
    frequencies = new double[2 * eachSide + 1];
    Arrays.setAll(frequencies, i -> (i - eachSide) * frequencyStep);
    double[] raised = Arrays.stream(frequencies).map(f -> f * terms.order()).toArray();
    syncWord = new SyncWordSpectrum(symbols.syncLength(), symbols.middle(), frequencies);
    data = new DataSpectrum(symbols.lead, symbols.count, symbols.middle(), raised);
    bounds = new float[frequencies.length];
    cellNats = new float[mostCells];
    cellFrequency = new int[mostCells];
    cellPhase = new int[mostCells];
  }

  /** In radians. */
  public double phaseStep() {
    return phases.radians(FINE_STEPS);
  }

  /** In cycles a symbol. */
  public double frequencyStep() {
    return frequencyStep;
  }

  /**
   * Finds the likeliest cells for the frame that is loaded.
   *
   * @param marginNats how much less likely than the best a cell may be
   * @return their number, from 1 to {@code most}
   */
  public int search(int most, double marginNats) {
    terms.measure(terms.symbols.re, terms.symbols.im);
    syncWord.transform(terms.re, terms.im);
    data.transform(terms.re, terms.im);
    // The most promising frequency goes first, so that most others need no look at their phases.
    int first = frequencies.length / 2;
    bounds[first] = bound(first);
    for (int i = 0; i < frequencies.length; i++) {
      bounds[i] = bound(i);
      first = bounds[i] > bounds[first] ? i : first;
    }
    cells = 0;
    offerCells(first, most);
    for (int i = 0; i < frequencies.length; i++) {
      float bound = bounds[i];
      if (i != first
          && bound > cellNats[0] - marginNats
          && (cells < most || bound > cellNats[cells - 1])) {
        offerCells(i, most);
      }
    }
    while (cells > 1 && cellNats[cells - 1] < cellNats[0] - marginNats) {
      cells--;
    }
    return cells;
  }

  /** Writes the cell of this rank, from 0, with the gain and the noise that the grid assumes. */
  public ChannelEstimate cell(int rank, ChannelEstimate estimate) {
    return estimate
        .reset(terms.esN0())
        .shift(frequencies[cellFrequency[rank]], phases.radians(cellPhase[rank]));
  }

  /** No phase at this frequency is likelier. */
  private float bound(int frequency) {
    return magnitude(syncWord.re[frequency], syncWord.im[frequency])
        + magnitude(data.re[frequency], data.im[frequency]);
  }

  private static float magnitude(float re, float im) {
    return (float) Math.sqrt(re * re + im * im);
  }

  /** Offers the frequency's best phase, and those that lie whole steps from it. */
  private void offerCells(int i, int most) {
    phases.logLikelihoods(
        syncWord.re[i], syncWord.im[i], data.re[i], data.im[i], terms.order(), phaseNats);
    int best = 0;
    for (int phase = 1; phase < phaseNats.length; phase++) {
      best = phaseNats[phase] > phaseNats[best] ? phase : best;
    }
    for (int phase = best % FINE_STEPS; phase < phaseNats.length; phase += FINE_STEPS) {
      if (cells < most || phaseNats[phase] > cellNats[cells - 1]) {
        cells = Math.min(most, cells + 1);
        insert(i, phase);
      }
    }
  }

  private void insert(int frequency, int phase) {
    int rank = cells - 1;
    for (; rank > 0 && cellNats[rank - 1] < phaseNats[phase]; rank--) {
      cellNats[rank] = cellNats[rank - 1];
      cellFrequency[rank] = cellFrequency[rank - 1];
      cellPhase[rank] = cellPhase[rank - 1];
    }
    cellNats[rank] = phaseNats[phase];
    cellFrequency[rank] = frequency;
    cellPhase[rank] = phase;
  }
}
