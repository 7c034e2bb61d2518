/** Estimates a connection interval from timestamps, for logs and captures alike. */
@NullMarked
package dev.afh.traces.timing;

import org.jspecify.annotations.NullMarked;
