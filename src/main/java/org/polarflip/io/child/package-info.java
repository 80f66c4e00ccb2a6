/**
 * The protocol between the Python module or a GNU Radio Companion block (the parent) and the Java
 * process that it starts (the child). It has no ZeroMQ in it. {@link ParentSocket} carries the
 * messages, {@link ParentSource} reads soft values from them, and {@link ParentSink} sends results
 * back.
 */
@Internal
@NullMarked
package org.polarflip.io.child;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
