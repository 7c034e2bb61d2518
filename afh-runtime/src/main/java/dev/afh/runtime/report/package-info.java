/** Results and recordings, written for people and for scripts. */
@NullMarked
package dev.afh.runtime.report;

import org.jspecify.annotations.NullMarked;
