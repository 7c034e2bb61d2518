/** Synthetic environments: scenarios built from interferers, and loss tables. */
@NullMarked
package dev.afh.runtime.scenario;

import org.jspecify.annotations.NullMarked;
