/** The Host Controller Interface: H4 framing, commands, events, and one command at a time. */
@NullMarked
package dev.afh.firmware.hci;

import org.jspecify.annotations.NullMarked;
