/** A virtual nRF52840 that speaks H4 over TCP, and refuses what a real controller refuses. */
@NullMarked
package dev.afh.firmware.emulator;

import org.jspecify.annotations.NullMarked;
