/** Recordings of real or simulated connections, whatever format they came in. */
@NullMarked
package dev.afh.traces;

import org.jspecify.annotations.NullMarked;
