/** Traces that are text: the event CSV, and logs read with a layout. */
@NullMarked
package dev.afh.traces.text;

import org.jspecify.annotations.NullMarked;
