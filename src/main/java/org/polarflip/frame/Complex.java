package org.polarflip.frame;

/** A complex number in a frame's metadata. */
public record Complex(double real, double imag) {}
