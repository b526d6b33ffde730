# The files that are generated from the option table.

set(references "")
function(reference form name)
  set(output "${PROJECT_BINARY_DIR}/generated/${name}")
  add_custom_command(OUTPUT "${output}" COMMAND smashpost reference ${form} -y "${output}" DEPENDS smashpost VERBATIM)
  set(references ${references} "${output}" PARENT_SCOPE)
endfunction()
reference(man smashpost.1)
reference(bash smashpost.bash)
reference(avoptions smashpost_options.h)
add_custom_target(references ALL DEPENDS ${references})
