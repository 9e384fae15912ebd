// Compiles files named SOURCE.ENTRY.PROFILE.hlsl with wgpu's options: with FXC for shader model 5,
// and with DXC for model 6. Both compilers' DLLs must lie beside the program.

#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>
#include <string.h>

// The few parts of DXC's interface that this needs. MinGW has no header for it.
typedef struct { const void *text; SIZE_T size; UINT encoding; } DxcBuffer;
typedef struct {
    void *unknown[3];
    HRESULT (WINAPI *get_status)(void *self, HRESULT *status);
    void *get_result;
    HRESULT (WINAPI *get_errors)(void *self, ID3DBlob **errors);
} DxcResult;
typedef struct {
    void *unknown[3];
    HRESULT (WINAPI *compile)(void *self, const DxcBuffer *source, const wchar_t **arguments,
                              UINT count, void *includes, const GUID *kind, DxcResult ***result);
} DxcCompiler;
typedef HRESULT (WINAPI *DxcCreate)(const GUID *class, const GUID *kind, DxcCompiler ***compiler);

static const GUID COMPILER_CLASS =
    {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID COMPILER_3 =
    {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID OPERATION_RESULT =
    {0xcedb484a, 0xd4e9, 0x445a, {0xb9, 0x91, 0xca, 0x21, 0xca, 0x15, 0x7d, 0xc2}};

static void *function_in(const char *library, const char *name) {
    void *function = (void *)GetProcAddress(LoadLibraryA(library), name);
    if (!function) {
        fprintf(stderr, "cannot load %s\n", library);
        exit(2);
    }
    return function;
}

static HRESULT fxc(DxcBuffer source, const char *entry, const char *profile, ID3DBlob **errors) {
    pD3DCompile compile = function_in("d3dcompiler_47.dll", "D3DCompile");
    ID3DBlob *code;
    return compile(source.text, source.size, "shader", NULL, NULL, entry, profile,
                   D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, errors);
}

static HRESULT dxc(DxcBuffer source, const char *entry, const char *profile, ID3DBlob **errors) {
    DxcCreate create = function_in("dxcompiler.dll", "DxcCreateInstance");
    wchar_t wide_entry[MAX_PATH], wide_profile[MAX_PATH];
    mbstowcs(wide_entry, entry, MAX_PATH);
    mbstowcs(wide_profile, profile, MAX_PATH);
    const wchar_t *arguments[] =
        {L"-E", wide_entry, L"-T", wide_profile, L"-HV", L"2018", L"-no-warnings", L"-Ges"};
    DxcCompiler **compiler;
    DxcResult **result;
    HRESULT status = create(&COMPILER_CLASS, &COMPILER_3, &compiler);
    if (SUCCEEDED(status)) {
        status = (*compiler)->compile(compiler, &source, arguments, ARRAYSIZE(arguments), NULL,
                                      &OPERATION_RESULT, &result);
    }
    if (SUCCEEDED(status)) {
        (*result)->get_status(result, &status);
        (*result)->get_errors(result, errors);
    }
    return status;
}

// Cuts the last dotted part off `name`, and returns it.
static const char *cut_suffix(char *name) {
    char *dot = strrchr(name, '.');
    if (!dot) return "";
    *dot = '\0';
    return dot + 1;
}

int main(int count, char **paths) {
    static char text[1 << 22];
    int failures = 0;
    for (int at = 1; at < count; at++) {
        FILE *file = fopen(paths[at], "rb");
        if (!file) {
            perror(paths[at]);
            return 2;
        }
        DxcBuffer source = {text, fread(text, 1, sizeof text, file), CP_UTF8};
        fclose(file);
        cut_suffix(paths[at]);
        const char *profile = cut_suffix(paths[at]);
        const char *entry = cut_suffix(paths[at]);
        int is_fxc = strstr(profile, "_5_") != NULL;
        ID3DBlob *errors = NULL;
        DWORD start = GetTickCount();
        HRESULT status = (is_fxc ? fxc : dxc)(source, entry, profile, &errors);
        printf("%s: %s of %s %s in %.1f s\n", is_fxc ? "FXC" : "DXC", entry, paths[at],
               FAILED(status) ? "FAILED" : "passed", (GetTickCount() - start) / 1e3);
        if (FAILED(status) && errors) {
            printf("%.*s\n", (int)ID3D10Blob_GetBufferSize(errors),
                   (const char *)ID3D10Blob_GetBufferPointer(errors));
        }
        fflush(stdout);
        failures += FAILED(status);
    }
    return failures > 0;
}
