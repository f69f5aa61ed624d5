# clang-cl with Wine's headers, for an archive only: there is no C runtime to start a program with.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
find_program(CMAKE_C_COMPILER NAMES clang-cl clang-cl-14 REQUIRED)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(wine /usr/include/wine/wine)
set(CMAKE_C_FLAGS_INIT "/X /imsvc${wine}/msvcrt /imsvc${wine}/windows /GS- /Zl")
