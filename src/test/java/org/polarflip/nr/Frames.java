package org.polarflip.nr;

import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;

/** Short ways to make and decode 5G frames. */
final class Frames {
  private Frames() {}

  static Pbch pbch(int cellId, int ssbIndex) {
    return new Pbch(new Beam(cellId, ssbIndex, 8), false);
  }

  static Pdcch pdcch(int payloadBits, int frameLength, String rntis) {
    return new Pdcch(
        payloadBits, frameLength, Rntis.parse(rntis), FrameScrambling.DESCRAMBLED, false);
  }

  static Decoder decoder(Scheme scheme, int attempts) {
    return scheme
        .plan(VectorEngine.best(), DecoderSettings.defaults().withAttempts(attempts))
        .get();
  }

  static float[] encode(Scheme scheme, byte[] payload) {
    float[] symbols = new float[scheme.frameLength()];
    scheme.newEncoder().encode(payload, symbols);
    return symbols;
  }

  static Job[] decode(Decoder decoder, Job... jobs) {
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    return jobs;
  }

  static float[] symbols(String bits) {
    float[] symbols = new float[bits.length()];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = bits.charAt(i) == '0' ? 1 : -1;
    }
    return symbols;
  }

  /** Eb/N0 on the broadcast channel, from Es/N0 of a QPSK symbol as the literature gives it. */
  static double broadcastEbN0Db(double esN0Db) {
    return esN0Db + 10 * Math.log10(Pbch.SENT_BITS / 2.0 / Pbch.PAYLOAD_BITS);
  }
}
