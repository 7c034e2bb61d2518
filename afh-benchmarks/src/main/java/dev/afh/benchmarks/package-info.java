/** Speed and memory, which tests do not time. */
@NullMarked
package dev.afh.benchmarks;

import org.jspecify.annotations.NullMarked;
