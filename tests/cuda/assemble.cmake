# Run with -P: copies PTX to NAME.ptx, and writes what PTXAS says of it to NAME.txt.
set(report "")
foreach(architecture IN LISTS ARCHITECTURES)
  execute_process(COMMAND ${PTXAS} --verbose --gpu-name sm_${architecture} ${PTX} -o ${NAME}.cubin
    OUTPUT_VARIABLE said ERROR_VARIABLE said RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "ptxas failed for sm_${architecture}: ${failed}\n${said}")
  endif()
  string(APPEND report "${said}")
endforeach()
file(COPY_FILE ${PTX} ${NAME}.ptx)
file(WRITE ${NAME}.txt "${report}")
