/** Byte streams to a board: a serial port, TCP or a Unix socket. */
@NullMarked
package dev.afh.firmware.transport;

import org.jspecify.annotations.NullMarked;
