/** One description of a link: its settings, the presets, and the rule by which sources combine. */
@NullMarked
package org.polarflip.link;

import org.jspecify.annotations.NullMarked;
