/** YAML and flags as one tree that remembers its places, and its strict binding to values. */
@NullMarked
package dev.afh.io.settings;

import org.jspecify.annotations.NullMarked;
