/**
 * The packet model: a link whose packets have a length, queue up and are retried, and that drops.
 */
@NullMarked
package dev.afh.runtime.simulation.packet;

import org.jspecify.annotations.NullMarked;
