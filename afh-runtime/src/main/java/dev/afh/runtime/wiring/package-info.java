/** Puts the runtime together, for the command line and the library alike. */
@NullMarked
package dev.afh.runtime.wiring;

import org.jspecify.annotations.NullMarked;
