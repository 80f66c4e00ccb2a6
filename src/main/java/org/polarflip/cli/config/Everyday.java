package org.polarflip.cli.config;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The flags of a command that most users need, which {@code --help} shows first. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Everyday {
  /** The flags with spaces between them, as in {@code "--preset -N -K"}. */
  String value();
}
