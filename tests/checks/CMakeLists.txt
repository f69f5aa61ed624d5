# Checks of the source and of the manual.

add_script(layers)
if(SLICOT_LSQ_ILP64) # the rest link Debian's 32-bit LAPACK
    return()
endif()
add_script(docs)
add_script(recipes)
add_script(recipe_python)
