/** Experiments: every policy on every source with every seed, and what came of it. */
@NullMarked
package dev.afh.runtime.experiment;

import org.jspecify.annotations.NullMarked;
