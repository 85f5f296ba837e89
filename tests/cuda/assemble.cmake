# Run with -P: joins the PTX of FILES into NAME.ptx, and writes what PTXAS says of it to NAME.txt.
foreach(file architecture IN ZIP_LISTS FILES ARCHITECTURES)
  execute_process(COMMAND ${PTXAS} --verbose --gpu-name sm_${architecture} ${file} -o ${NAME}.cubin
    OUTPUT_VARIABLE said ERROR_VARIABLE said RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "ptxas failed for sm_${architecture}: ${failed}\n${said}")
  endif()
  string(APPEND report "${said}")
  file(READ ${file} text)
  string(APPEND ptx "${text}")
endforeach()
file(WRITE ${NAME}.ptx "${ptx}")
file(WRITE ${NAME}.txt "${report}")
