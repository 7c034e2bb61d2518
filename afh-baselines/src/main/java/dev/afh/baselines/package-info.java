/**
 * Other people's algorithms, for comparison. Each starts from the allowed channels, stays within
 * them, and keeps the link's floor where that is higher than its own; its class names its other
 * departures.
 */
@NullMarked
package dev.afh.baselines;

import org.jspecify.annotations.NullMarked;
