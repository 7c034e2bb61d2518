/** Captures of the HCI traffic, for Wireshark. */
@NullMarked
package dev.afh.firmware.snoop;

import org.jspecify.annotations.NullMarked;
