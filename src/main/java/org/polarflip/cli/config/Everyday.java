package org.polarflip.cli.config;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** What a command's {@code --help} shows, which is to fit on one screen. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Everyday {
  /** The flags that most users need, with spaces between them, as in {@code "--preset -N -K"}. */
  String flags();

  /** Whole commands, without the leading {@code polarflip}. */
  String[] examples();
}
