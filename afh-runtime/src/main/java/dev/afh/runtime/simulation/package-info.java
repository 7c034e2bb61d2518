/** Simulated links: the interface of the air, seeded random numbers, and the two link models. */
@NullMarked
package dev.afh.runtime.simulation;

import org.jspecify.annotations.NullMarked;
