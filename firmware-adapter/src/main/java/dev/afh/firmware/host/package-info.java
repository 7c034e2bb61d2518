/** A minimal central: it connects, stays connected, reports each event and applies channel maps. */
@NullMarked
package dev.afh.firmware.host;

import org.jspecify.annotations.NullMarked;
