package org.polarflip.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * Marks an {@code *IT} class that is about the vector engine, or decodes enough frames to repay
 * compiling it. Maven runs all other tests without Java's optimising compiler, and so on the scalar
 * kernels: in a short test that compiler takes more time than it saves.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Tag("vectors")
@net.jqwik.api.Tag("vectors")
public @interface OnVectors {}
