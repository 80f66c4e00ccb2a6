/** Types that every package shares. */
@NullMarked
package org.polarflip;

import org.jspecify.annotations.NullMarked;
