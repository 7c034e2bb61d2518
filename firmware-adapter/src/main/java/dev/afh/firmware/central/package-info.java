/** A minimal central: it connects, stays connected, reports each event and applies channel maps. */
@NullMarked
package dev.afh.firmware.central;

import org.jspecify.annotations.NullMarked;
