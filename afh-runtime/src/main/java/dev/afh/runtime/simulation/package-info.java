/** The simulated link: hopping, loss and the update procedure, over any environment. */
@NullMarked
package dev.afh.runtime.simulation;

import org.jspecify.annotations.NullMarked;
