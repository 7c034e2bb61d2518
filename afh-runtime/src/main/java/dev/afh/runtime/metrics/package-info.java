/** What is counted of a link, and the metrics that follow from the counts. */
@NullMarked
package dev.afh.runtime.metrics;

import org.jspecify.annotations.NullMarked;
