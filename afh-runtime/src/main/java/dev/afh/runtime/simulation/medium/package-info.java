/**
 * What the air does to a packet of some length: it arrives intact, arrives corrupt or is missed.
 */
@NullMarked
package dev.afh.runtime.simulation.medium;

import org.jspecify.annotations.NullMarked;
