/**
 * Connections as a sniffer saw them on the air, and the link's own loss as their sequence numbers
 * show it.
 */
@NullMarked
package dev.afh.traces.sniffer;

import org.jspecify.annotations.NullMarked;
