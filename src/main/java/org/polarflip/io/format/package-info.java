/**
 * How data is laid out as bytes, for readers, writers and sockets alike. Nothing here opens a file
 * or a socket.
 *
 * <ul>
 *   <li>Results: {@link ResultFormats} as text and JSON, {@link ResultMessages} as protobuf and
 *       PDUs.
 *   <li>Soft bits as protobuf: {@link LlrBatchReader} and {@link LlrBatchWriter}.
 *   <li>A sender's metadata: {@link ProtobufValues}, {@link JsonValues} for scripts, and {@link
 *       MetadataJson} for recordings.
 *   <li>Files: the names and keys of {@link SigMf}, and the {@link SampleTypes} that file names
 *       stand for.
 * </ul>
 */
@Internal
@NullMarked
package org.polarflip.io.format;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
