/** Reading and writing users' files, and telling users what is wrong with them. */
@NullMarked
package dev.afh.io;

import org.jspecify.annotations.NullMarked;
