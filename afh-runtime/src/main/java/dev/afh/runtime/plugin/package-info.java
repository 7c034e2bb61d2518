/** Finding policies in jars, each behind a class loader of its own, and configuring them. */
@NullMarked
package dev.afh.runtime.plugin;

import org.jspecify.annotations.NullMarked;
