/** Byte streams to a board: a serial port, or TCP. */
@NullMarked
package dev.afh.firmware.transport;

import org.jspecify.annotations.NullMarked;
