/** The one-packet model, and the choice between it and the packet model. */
@NullMarked
package dev.afh.runtime.simulation.model;

import org.jspecify.annotations.NullMarked;
