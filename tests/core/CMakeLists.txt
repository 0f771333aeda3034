find_package(doctest REQUIRED)

# One executable and one ctest entry for each folder of the core.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(penumbra_test_support STATIC ${support_sources})
target_link_libraries(penumbra_test_support PUBLIC penumbra::core doctest::doctest)
target_include_directories(penumbra_test_support PUBLIC
  ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core/src)
target_include_directories(penumbra_test_support SYSTEM PUBLIC ${PENUMBRA_BOOST_INCLUDE})
target_compile_definitions(penumbra_test_support PRIVATE
  PENUMBRA_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
target_compile_options(penumbra_test_support PUBLIC -Wall -Wextra -O1)

foreach(folder math geometry scene spaces operators multipole fields methods analysis)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE penumbra_test_support)
    add_test(NAME ${folder} COMMAND test_${folder})
  endif()
endforeach()

add_executable(hankel_coefficients EXCLUDE_FROM_ALL
  ${PROJECT_SOURCE_DIR}/scripts/hankel_coefficients.cpp)
target_compile_features(hankel_coefficients PRIVATE cxx_std_20)
target_include_directories(hankel_coefficients SYSTEM PRIVATE ${PENUMBRA_BOOST_INCLUDE})
