/**
 * The flags that several commands share. Start at {@code LinkFlags}, which makes a flag of each
 * setting of a link. {@code ProfiledCommandLine} adds {@code --config}, {@code GroupedHelp} lays
 * out {@code --help}, and each class that ends in Option or Options is a picocli mixin.
 */
@Internal
@NullMarked
package org.polarflip.cli.config;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
