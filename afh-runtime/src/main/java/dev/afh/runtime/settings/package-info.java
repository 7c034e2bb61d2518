/** The {@code link} section of an experiment: a connection's and its central's settings. */
@NullMarked
package dev.afh.runtime.settings;

import org.jspecify.annotations.NullMarked;
