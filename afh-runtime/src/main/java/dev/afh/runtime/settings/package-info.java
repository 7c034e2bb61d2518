/** YAML and flags as one tree that remembers its places, and its strict binding to values. */
@NullMarked
package dev.afh.runtime.settings;

import org.jspecify.annotations.NullMarked;
