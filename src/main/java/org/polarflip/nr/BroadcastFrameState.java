package org.polarflip.nr;

import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Status;

/** Decodes a broadcast frame under each second scrambling that it may have, and reads its MIB. */
final class BroadcastFrameState extends FrameState {
  /** Caches the cells that a decoder has seen lately, since their scramblings are slow to make. */
  static final class Cells {
    /** A prime, so that the ids of neighbouring cells seldom share a place. */
    private static final int PLACES = 17;

    private final @Nullable Cell[] recent = new Cell[PLACES];

    Cell of(Beam beam) {
      int place = beam.cellId() % recent.length;
      Cell cell = recent[place];
      if (cell == null || cell.id() != beam.cellId()) {
        cell = new Cell(beam.cellId(), beam.lmax());
        recent[place] = cell;
      }
      return cell;
    }
  }

  private final Pbch scheme;
  private final Cells cells;
  private final SsbSearch search = new SsbSearch();
  private Beam beam = Beam.PLAIN;
  private int ssbIndex;
  private Status failure = Status.NO_SIGNAL;

  BroadcastFrameState(Pbch scheme, BlockTools tools, Cells cells) {
    super(scheme, tools);
    this.scheme = scheme;
    this.cells = cells;
  }

  @Override
  void begin() {
    beam = scheme.beamFor(frame().request().metadata());
    ssbIndex = beam.ssbIndex();
    failure = Status.NO_SIGNAL;
    if (searching()) {
      search.weigh(frame(), cells.of(beam), beam.candidates());
    }
  }

  @Override
  void loadNextBlock() {
    int attempts = attemptsLeft();
    if (searching()) {
      ssbIndex = search.index();
      attempts = search.share(attempts);
    }
    readBlock(
        0, ssbIndex == Beam.NONE ? null : cells.of(beam).secondScrambling(ssbIndex), attempts);
  }

  @Override
  void takeBlockResult(Status status) {
    if (status == Status.OK) {
      int covered = PayloadBits.firstInt(blockPayload());
      int payload = beam.cellId() == Beam.NONE ? covered : readMessage(covered);
      PayloadBits.setFirstInt(frame().result().payloadBuffer(Pbch.PAYLOAD_BITS), payload);
      addFit(0, blockEsN0());
      finish(status);
    } else if (!searching() || status == Status.DEADLINE) {
      finish(status);
    } else {
      // The frame ends as its most promising candidate did.
      if (failure == Status.NO_SIGNAL || status == Status.REJECTED) {
        failure = status;
      }
      if (!search.advance(status == Status.CRC_FAILED, attemptsLeft())) {
        finish(failure);
      }
    }
  }

  private boolean searching() {
    return beam.ssbIndex() == Beam.SEARCH;
  }

  private int readMessage(int covered) {
    Mib mib = new Mib(cells.of(beam).messageOf(covered), beam.lmax() == Pbch.MILLIMETRE_LMAX);
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("cell_id", (long) beam.cellId());
    if (ssbIndex != Beam.NONE) {
      details.put("ssb_index", mib.ssbIndex(ssbIndex));
    }
    mib.describe(details);
    details.put("scrambled_payload", HexFormat.of().toHexDigits(covered));
    frame().result().setDetails(Collections.unmodifiableMap(details));
    return mib.bits();
  }
}
