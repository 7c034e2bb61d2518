/** All that is Nordic's: the SoftDevice Controller's commands, events and ways. */
@NullMarked
package dev.afh.firmware.nordic;

import org.jspecify.annotations.NullMarked;
