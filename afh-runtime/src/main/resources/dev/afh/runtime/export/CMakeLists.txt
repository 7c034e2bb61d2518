# SPDX-License-Identifier: Apache-2.0

# By itself, this builds the example. Under add_subdirectory() it gives the library `afh`, or in a
# Zephyr application it adds the sources to `app`. The Zephyr module, in zephyr/, does not use it.
cmake_minimum_required(VERSION 3.18)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(afh C)
endif()

set(sources afh_central.c afh_loop.c afh_shared_map.c @sources@)
list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")

if(TARGET zephyr_interface)
  set(target app)
else()
  set(target afh)
  add_library(afh STATIC)
  target_compile_features(afh PUBLIC c_std_99)
endif()
target_sources(${target} PRIVATE ${sources})
target_include_directories(${target} PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")

# The connections that an afh_central holds, from 1 to 64. Without it, afh_config.h decides.
if(DEFINED AFH_MAX_LINKS)
  target_compile_definitions(${target} PUBLIC AFH_MAX_LINKS=${AFH_MAX_LINKS})
endif()

# A fused multiply-add rounds once where afh rounds twice, which could change a map.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  set_source_files_properties(${sources} TARGET_DIRECTORY ${target}
                              PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
endif()

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  add_executable(check example/check.c)
  target_link_libraries(check PRIVATE afh $<$<PLATFORM_ID:Linux>:m>)
endif()
