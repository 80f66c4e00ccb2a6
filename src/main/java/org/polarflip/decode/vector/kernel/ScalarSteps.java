package org.polarflip.decode.vector.kernel;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.vector.kernel.Step.WIDE_LIMIT;

import java.util.Arrays;

/** Runs steps one byte at a time: the definition that {@link SimdSteps} has to match. */
final class ScalarSteps {
  private ScalarSteps() {}

  static void run(Step[] steps, byte[] m) {
    for (Step s : steps) {
      switch (s.op()) {
        case CHECK -> check(m, s.llrs(), s.out(), s.size());
        case ADD_SIGNED -> add(m, s.llrs(), s.out(), s.bits(), s.size(), -1, MAX_UNITS);
        case ADD -> add(m, s.llrs(), s.out(), s.bits(), s.size(), 0, MAX_UNITS);
        case CHECK_TWICE -> {
          check(m, s.llrs(), s.out(), s.size());
          check(m, s.out(), s.flips(), s.size() / 2);
        }
        case ADD_THEN_CHECK -> {
          add(m, s.llrs(), s.out(), s.bits(), s.size(), -1, MAX_UNITS);
          check(m, s.out(), s.flips(), s.size() / 2);
        }
        case SLICE_RIGHT -> {
          add(m, s.llrs(), s.out(), s.bits(), s.size(), -1, MAX_UNITS);
          slice(m, s.out(), s.bits() + s.size(), s.size());
          combine(m, s.bits(), s.size());
        }
        case WIDE_ADD_SIGNED -> add(m, s.llrs(), s.out(), s.bits(), s.size(), -1, WIDE_LIMIT);
        case WIDE_ADD_THEN_CHECK -> {
          add(m, s.llrs(), s.out(), s.bits(), s.size(), -1, WIDE_LIMIT);
          check(m, s.out(), s.flips(), s.size() / 2);
        }
        case WIDE_ADD -> add(m, s.llrs(), s.out(), s.bits(), s.size(), 0, WIDE_LIMIT);
        case HALVE -> halve(m, s.llrs(), s.size());
        case SLICE -> slice(m, s.llrs(), s.bits(), s.size());
        case CLEAR -> Arrays.fill(m, s.bits(), s.bits() + s.size(), (byte) 0);
        case COMBINE -> combine(m, s.bits(), s.size());
        case COMBINE_TWICE -> {
          combine(m, s.bits() + s.size(), s.size() / 2);
          combine(m, s.bits(), s.size());
        }
        case REPEAT -> System.arraycopy(m, s.bits() + s.size(), m, s.bits(), s.size());
        case SINGLE_FRAME_NODE -> SingleFrameNode.decode(m, s);
        case FOUR_LEAVES -> {
          for (int lane = 0; lane < s.size(); lane++) {
            fourLeaves(m, s, lane);
          }
        }
        case FOUR_REPETITION -> fourRepetition(m, s);
        case FOUR_PARITY_CHECK -> fourParityCheck(m, s);
        case LEAF -> leaf(m, s);
        case PARITY -> parity(m, s);
      }
    }
  }

  static void check(byte[] m, int llrs, int out, int size) {
    for (int i = 0; i < size; i++) {
      m[out + i] = (byte) minSum(m[llrs + i], m[llrs + size + i]);
    }
  }

  private static void add(byte[] m, int llrs, int out, int bits, int size, int bitMask, int limit) {
    for (int i = 0; i < size; i++) {
      m[out + i] = (byte) signedSum(m[llrs + i], m[llrs + size + i], m[bits + i] & bitMask, limit);
    }
  }

  static void halve(byte[] m, int llrs, int size) {
    for (int i = llrs; i < llrs + size; i++) {
      m[i] = (byte) (m[i] >> 1 | (m[i] & 1));
    }
  }

  private static void slice(byte[] m, int llrs, int bits, int size) {
    for (int i = 0; i < size; i++) {
      m[bits + i] = (byte) (m[llrs + i] >> 7);
    }
  }

  private static void combine(byte[] m, int bits, int size) {
    for (int i = bits; i < bits + size; i++) {
      m[i] ^= m[i + size];
    }
  }

  /** A frozen leaf's LLR goes to the next information bit's row, which overwrites it. */
  private static void fourLeaves(byte[] m, Step s, int lane) {
    int row = s.size();
    int pattern = s.pattern();
    int a = m[s.llrs() + lane];
    int b = m[s.llrs() + row + lane];
    int c = m[s.llrs() + 2 * row + lane];
    int d = m[s.llrs() + 3 * row + lane];
    int upper = minSum(a, c);
    int lower = minSum(b, d);
    int at = lane;
    int u0 = decide(m, s, at, minSum(upper, lower)) & -(pattern & 1);
    at += (pattern & 1) * row;
    int u1 = decide(m, s, at, signedSum(upper, lower, u0, WIDE_LIMIT)) & -(pattern >> 1 & 1);
    at += (pattern >> 1 & 1) * row;
    upper = signedSum(a, c, u0 ^ u1, WIDE_LIMIT);
    lower = signedSum(b, d, u1, WIDE_LIMIT);
    int u2 = decide(m, s, at, minSum(upper, lower)) & -(pattern >> 2 & 1);
    at += (pattern >> 2 & 1) * row;
    int u3 = decide(m, s, at, signedSum(upper, lower, u2, WIDE_LIMIT)) & -(pattern >> 3);
    m[s.bits() + lane] = (byte) (u0 ^ u1 ^ u2 ^ u3);
    m[s.bits() + row + lane] = (byte) (u1 ^ u3);
    m[s.bits() + 2 * row + lane] = (byte) (u2 ^ u3);
    m[s.bits() + 3 * row + lane] = (byte) u3;
  }

  private static void fourRepetition(byte[] m, Step s) {
    int row = s.size();
    for (int lane = 0; lane < row; lane++) {
      int at = s.llrs() + lane;
      int sum =
          signedSum(m[at], m[at + 2 * row], 0, MAX_UNITS)
              + signedSum(m[at + row], m[at + 3 * row], 0, MAX_UNITS);
      for (int k = 0; k < 4; k++) {
        m[s.bits() + k * row + lane] = (byte) (sum >> 31);
      }
    }
  }

  private static void fourParityCheck(byte[] m, Step s) {
    int row = s.size();
    for (int lane = 0; lane < row; lane++) {
      int at = s.llrs() + lane;
      int left = (minSum(m[at], m[at + 2 * row]) + minSum(m[at + row], m[at + 3 * row])) >> 31;
      for (int k = 0; k < 2; k++) {
        int right = signedSum(m[at + k * row], m[at + (k + 2) * row], left, MAX_UNITS) >> 31;
        m[s.bits() + k * row + lane] = (byte) (left ^ right);
        m[s.bits() + (k + 2) * row + lane] = (byte) right;
      }
    }
  }

  private static void leaf(byte[] m, Step s) {
    for (int lane = 0; lane < s.size(); lane++) {
      m[s.bits() + lane] = (byte) decide(m, s, lane, m[s.llrs() + lane]);
    }
  }

  private static void parity(byte[] m, Step s) {
    for (int lane = 0; lane < s.size(); lane++) {
      m[s.bits() + lane] ^= (byte) (m[s.llrs() + lane] >> 7 ^ m[s.flips() + lane]);
    }
  }

  private static int decide(byte[] m, Step s, int at, int llr) {
    m[s.out() + at] = (byte) llr;
    return llr >> 31 ^ m[s.flips() + at];
  }

  static int minSum(int a, int b) {
    return Math.max(Math.min(a, b), -Math.max(a, b));
  }

  static int signedSum(int a, int b, int bit, int limit) {
    return Math.max(-limit, Math.min(limit, b + (a ^ bit) - bit));
  }
}
