/** A policy on a board, through the same loop as a simulation; and the virtual board's radio. */
@NullMarked
package dev.afh.runtime.live;

import org.jspecify.annotations.NullMarked;
