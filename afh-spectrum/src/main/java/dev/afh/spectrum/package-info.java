/**
 * The spectrum policy. {@code Explanation} infers the interferers, {@code Planner} turns their
 * losses into a map, and {@code SpectrumSelector} joins the two. Time is counted in connection
 * events throughout, and costs in lost packets.
 */
@NullMarked
package dev.afh.spectrum;

import org.jspecify.annotations.NullMarked;
